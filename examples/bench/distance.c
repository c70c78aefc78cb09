// The twin of distance.hana.
#include "hana.h"

ARRAY(Ints, int);
ARRAY(Table, Ints);
ARRAY(String, unsigned);
ARRAY(Strings, String);

static unsigned seed = 1;

static int random_below(int bound) {
    seed = seed * 1103515245 + 12345;
    return (seed >> 16 & 32767) % bound;
}

static String word(void) {
    String letters = new_array(40 + random_below(40), sizeof(unsigned));
    for (int i = 0; i < letters->length; i++) letters->items[i] = 'a' + random_below(4);
    return letters;
}

static int least(int a, int b) {
    return a < b ? a : b;
}

static int distance(String a, String b, Table table) {
    for (int i = 0; i <= LENGTH(a); i++) AT(AT(table, i), 0) = i;
    for (int j = 0; j <= LENGTH(b); j++) AT(AT(table, 0), j) = j;
    for (int i = 1; i <= LENGTH(a); i++) {
        for (int j = 1; j <= LENGTH(b); j++) {
            int replaced = AT(AT(table, i - 1), j - 1) + (AT(a, i - 1) == AT(b, j - 1) ? 0 : 1);
            AT(AT(table, i), j) = least(replaced, least(AT(AT(table, i - 1), j), AT(AT(table, i), j - 1)) + 1);
        }
    }
    return AT(AT(table, LENGTH(a)), LENGTH(b));
}

int main(void) {
    Strings words = new_array(220, sizeof(String));
    for (int i = 0; i < LENGTH(words); i++) AT(words, i) = word();
    Table table = new_array(81, sizeof(Ints));
    for (int i = 0; i < 81; i++) table->items[i] = new_array(81, sizeof(int));
    int total = 0;
    for (int a = 0; a < LENGTH(words); a++) {
        for (int b = 0; b < LENGTH(words); b++) total += distance(words->items[a], words->items[b], table);
    }
    printf("%d\n", total);
}
