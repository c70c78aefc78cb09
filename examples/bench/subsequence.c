// The twin of subsequence.deep.

#include "deeplingo.h"

static int seed;

static int random_text(int length) {
    int text = new(0);
    while (size(text) != length) {
        seed = modulo(plus(times(seed, 1103), 12345), 1000003);
        add(text, plus('a', modulo(seed, 4)));
    }
    return text;
}

static int max(int a, int b) { return a > b ? a : b; }

static int longest(int a, int b, int table) {
    for (int i = 0; i != size(a); i = plus(i, 1)) {
        int above = get(table, i), row = get(table, plus(i, 1));
        for (int j = 0; j != size(b); j = plus(j, 1)) {
            if (get(a, i) == get(b, j)) {
                set(row, plus(j, 1), plus(get(above, j), 1));
            } else {
                set(row, plus(j, 1), max(get(above, plus(j, 1)), get(row, j)));
            }
        }
    }
    return get(get(table, size(a)), size(b));
}

int main(void) {
    int table = new(0);
    while (size(table) <= 1000) add(table, new(1001));
    for (int round = 0; round != 100; round = plus(round, 1)) {
        int a = random_text(1000), b = random_text(1000);
        printf("%d\n", longest(a, b, table));
    }
}
