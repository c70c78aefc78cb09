// The twin of components.du.

#include "donsus.h"

static uint32_t parent[65536];
static int8_t rank[65536];
static uint64_t state = 1;

static uint64_t next_random(void) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return state / 281474976710656u;
}

static uint32_t find(uint32_t point) {
    while (AT(parent, point) != point) {
        AT(parent, point) = AT(parent, AT(parent, point));
        point = AT(parent, point);
    }
    return point;
}

static int join(uint32_t a, uint32_t b) {
    a = find(a);
    b = find(b);
    if (a == b) return 0;
    if (AT(rank, a) < AT(rank, b)) {
        AT(parent, a) = b;
    } else {
        AT(parent, b) = a;
        if (AT(rank, a) == AT(rank, b)) AT(rank, a)++;
    }
    return 1;
}

int main(void) {
    for (int round = 1; round <= 200; round++) {
        for (uint32_t i = 0; i <= 65535; i++) {
            AT(parent, i) = i;
            AT(rank, i) = 0;
        }
        int count = 65536;
        for (int i = 1; i <= round * 1000; i++) {
            uint32_t a = AT(parent, next_random());
            if (join(a, AT(parent, next_random()))) count--;
        }
        printf("%d\n", count);
    }
}
