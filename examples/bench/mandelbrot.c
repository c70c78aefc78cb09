// The twin of mandelbrot.du.

#include "donsus.h"

static int escape(double x, double y, int limit) {
    double re = 0, im = 0;
    for (int step = 0; step <= limit - 1; step++) {
        if (re * re + im * im > 4.0) return step;
        double next = re * re - im * im + x;
        im = 2.0 * re * im + y;
        re = next;
    }
    return limit;
}

int main(void) {
    int counts[17] = {0};
    float area = 0;
    for (double y = -1.25; y < 1.25; y += 0.0025) {
        for (double x = -2.0; x < 0.5; x += 0.0025) {
            int steps = escape(x, y, 512);
            AT(counts, steps / 32)++;
            if (steps == 512) area += 0.0025f * 0.0025f;
        }
    }
    for (int i = 0; i < 17; i++) printf("%d\n", counts[i]);
    printf("%f\n", area);
}
