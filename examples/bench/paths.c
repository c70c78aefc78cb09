#include <stdio.h>

static int cost[750][750];

int main(void) {
    int n, seed = 0, sum = 0;
    if (scanf("%d", &n) != 1) return 1;
    for (int i = 0; i < n * n; i++) {
        seed = (seed * 1021 + 24631) % 116640;
        cost[i / n][i % n] = seed % 1000 + 1;
    }
    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++)
                if (cost[i][k] + cost[k][j] < cost[i][j]) cost[i][j] = cost[i][k] + cost[k][j];
    for (int i = 0; i < n; i++) sum += cost[i][n - 1 - i];
    printf("%d\n", sum);
}
