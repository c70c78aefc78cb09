// The twin of heapsort.deep.

#include "deeplingo.h"

static int seed;

static int next_random(void) {
    seed = minus(times(16807, modulo(seed, 127773)), times(2836, over(seed, 127773)));
    if (seed < 0) seed = plus(seed, 2147483647);
    return seed;
}

static void swap(int list, int i, int j) {
    int kept = get(list, i);
    set(list, i, get(list, j));
    set(list, j, kept);
}

static void sift(int list, int root, int end) {
    for (;;) {
        int child = plus(times(2, root), 1);
        if (child >= end) break;
        if (plus(child, 1) < end && get(list, child) < get(list, plus(child, 1))) child = plus(child, 1);
        if (get(list, root) >= get(list, child)) break;
        swap(list, root, child);
        root = child;
    }
}

static void sort(int list) {
    for (int i = over(size(list), 2); i != 0;) {
        i = minus(i, 1);
        sift(list, i, size(list));
    }
    for (int i = size(list); i > 1;) {
        i = minus(i, 1);
        swap(list, 0, i);
        sift(list, 0, i);
    }
}

int main(void) {
    int sum = 0;
    seed = 1;
    for (int round = 0; round != 30; round = plus(round, 1)) {
        int list = new(0);
        while (size(list) != 100000) add(list, modulo(next_random(), 1000000));
        sort(list);
        for (int i = 0; i != size(list); i = plus(i, 1)) sum = modulo(plus(times(sum, 31), get(list, i)), 1000003);
        printf("%d\n", sum);
    }
}
