#include <stdio.h>

static int base[300][300], power[300][300], next[300][300];

static void multiply(int n, int a[][300], int b[][300], int product[][300]) {
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            int sum = 0;
            for (int k = 0; k < n; k++) sum += a[i][k] * b[k][j];
            product[i][j] = sum % 1009;
        }
}

int main(void) {
    int n, trace = 0;
    if (scanf("%d", &n) != 1) return 1;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) base[i][j] = (i * j + 3 * i + j) % 1009;
        power[i][i] = 1;
    }
    for (int i = 0; i < 10; i++) {
        multiply(n, power, base, next);
        multiply(n, next, base, power);
    }
    for (int i = 0; i < n; i++) trace += power[i][i];
    printf("%d\n", trace);
}
