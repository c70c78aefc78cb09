#include <stdio.h>

static void merge(int *a, int low, int middle, int high) {
    int merged[20000];
    int i = low, j = middle, k = 0;
    while (i < middle && j < high) {
        if (a[i] <= a[j]) merged[k++] = a[i++];
        else merged[k++] = a[j++];
    }
    while (i < middle) merged[k++] = a[i++];
    for (i = 0; i < k; i++) a[low + i] = merged[i];
}

static void sort(int *a, int low, int high) {
    if (high - low < 2) return;
    int middle = (low + high) / 2;
    sort(a, low, middle);
    sort(a, middle, high);
    merge(a, low, middle, high);
}

int main(void) {
    static int numbers[20000];
    int seed = 0, sum = 0;
    for (int round = 0; round < 150; round++) {
        for (int i = 0; i < 20000; i++) numbers[i] = seed = (seed * 1021 + 24631) % 116640;
        sort(numbers, 0, 20000);
        sum += numbers[round * 100];
    }
    printf("%d\n", sum);
}
