// The twin of nbody.hana.
#include <math.h>

#include "hana.h"

typedef struct { double x, y, z, vx, vy, vz, mass; } Body;
ARRAY(Bodies, Body *);

static void advance(Bodies bodies, double dt) {
    for (int i = 0; i < LENGTH(bodies); i++) {
        Body *a = AT(bodies, i);
        for (int j = i + 1; j < LENGTH(bodies); j++) {
            Body *b = AT(bodies, j);
            double dx = NOT_NULL(a)->x - NOT_NULL(b)->x, dy = a->y - b->y, dz = a->z - b->z;
            double square = dx * dx + dy * dy + dz * dz + 0.01;
            double pull = dt / (square * sqrt(square));
            a->vx = a->vx - dx * b->mass * pull;
            a->vy = a->vy - dy * b->mass * pull;
            a->vz = a->vz - dz * b->mass * pull;
            b->vx = b->vx + dx * a->mass * pull;
            b->vy = b->vy + dy * a->mass * pull;
            b->vz = b->vz + dz * a->mass * pull;
        }
    }
    for (int i = 0; i < LENGTH(bodies); i++) {
        Body *body = NOT_NULL(bodies->items[i]);
        body->x = body->x + dt * body->vx;
        body->y = body->y + dt * body->vy;
        body->z = body->z + dt * body->vz;
    }
}

int main(void) {
    Bodies bodies = new_array(16, sizeof(Body *));
    for (int i = 0; i < LENGTH(bodies); i++) {
        Body *body = malloc(sizeof(Body));
        *NOT_NULL(body) = (Body){i % 4, i / 4, i % 3, 0.1 * (i / 4), -0.1 * (i % 4), 0, 1.0 + 0.25 * i};
        AT(bodies, i) = body;
    }
    for (int step = 0; step < 600000; step++) advance(bodies, 0.00001);
    for (int i = 0; i < LENGTH(bodies); i++) {
        Body *body = NOT_NULL(bodies->items[i]);
        printf("%d %d %d\n", (int)(body->x * 1000), (int)(body->y * 1000), (int)(body->z * 1000));
    }
}
