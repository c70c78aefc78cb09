#include <stdio.h>
#include <string.h>

static int table[501][501], seed;

static int min(int a, int b) { return a < b ? a : b; }

static int distance(const char *s, const char *t) {
    int m = strlen(s), n = strlen(t);
    for (int j = 0; j <= n; j++) table[0][j] = j;
    for (int i = 1; i <= m; i++) {
        table[i][0] = i;
        for (int j = 1; j <= n; j++) {
            int cost = s[i - 1] == t[j - 1] ? 0 : 1;
            table[i][j] = min(min(table[i - 1][j], table[i][j - 1]) + 1, table[i - 1][j - 1] + cost);
        }
    }
    return table[m][n];
}

static void scramble(char *text) {
    for (int i = 0; i < 500; i++) {
        seed = (seed * 1021 + 24631) % 116640;
        text[i] = 'a' + seed / 100 % 4;
    }
}

int main(void) {
    static char one[501], other[501];
    int total = 0;
    for (int round = 0; round < 650; round++) {
        scramble(one);
        scramble(other);
        total += distance(one, other);
    }
    printf("%d\n", total);
}
