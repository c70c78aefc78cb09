#include <stdio.h>

static int seed, numbers[2500000];

static int random_number(void) {
    seed = (int)((unsigned)seed * 1103515245u + 12345u);
    return seed < 0 ? -(seed + 1) / 64 : seed / 64;
}

static void swap(int *x, int *y) {
    int t = *x;
    *x = *y;
    *y = t;
}

static void sort(int *a, int low, int high) {
    if (low >= high) return;
    int pivot = a[(low + high) / 2], i = low, j = high;
    while (i <= j) {
        while (a[i] < pivot) i++;
        while (a[j] > pivot) j--;
        if (i <= j) swap(&a[i++], &a[j--]);
    }
    sort(a, low, j);
    sort(a, i, high);
}

int main(void) {
    int sum = 0;
    for (int i = 0; i < 2500000; i++) numbers[i] = random_number();
    sort(numbers, 0, 2499999);
    for (int i = 0; i < 2500000; i++) sum = (sum * 31 + numbers[i] % 1000) % 1000003;
    printf("%d\n", sum);
}
