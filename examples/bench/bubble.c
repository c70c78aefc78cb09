#include <stdbool.h>
#include <stdio.h>

static void swap(int *x, int *y) {
    int t = *x;
    *x = *y;
    *y = t;
}

static void bubble(int n, int *a) {
    bool changed;
    do {
        changed = false;
        for (int i = 0; i < n - 1; i++)
            if (a[i] > a[i + 1]) {
                swap(&a[i], &a[i + 1]);
                changed = true;
            }
    } while (changed);
}

static void insertion(int n, int *a) {
    for (int i = 1; i < n; i++) {
        int key = a[i], j = i - 1;
        for (; j >= 0 && a[j] > key; j--) a[j + 1] = a[j];
        a[j + 1] = key;
    }
}

int main(void) {
    static int few[8500], many[36000];
    int seed = 0;
    for (int i = 0; i < 36000; i++) few[i % 8500] = many[i] = seed = (seed * 1021 + 24631) % 116640;
    bubble(8500, few);
    insertion(36000, many);
    printf("%d\n", few[1000] + many[1000]);
}
