// The twin of tally.hana. It frees each string as soon as it is done with it.
#include <string.h>

#include "hana.h"

ARRAY(String, unsigned);
typedef struct Entry { String key; int count; struct Entry *next; } Entry;
ARRAY(Table, Entry *);

static String new_string(int length) {
    String string = malloc(sizeof(int) + length * sizeof(unsigned));
    NOT_NULL(string)->length = length;
    return string;
}

static String decimal(unsigned number) {
    int length = 1;
    for (unsigned rest = number; rest >= 10; rest /= 10) length++;
    String digits = new_string(length);
    while (length-- > 0) digits->items[length] = '0' + number % 10, number /= 10;
    return digits;
}

static String join(String left, String right) {
    String joined = new_string(LENGTH(left) + LENGTH(right));
    memcpy(joined->items, left->items, left->length * sizeof(unsigned));
    memcpy(joined->items + left->length, right->items, right->length * sizeof(unsigned));
    return joined;
}

static String prefix(String string, int length) {
    String part = new_string(length < LENGTH(string) ? length : string->length);
    memcpy(part->items, string->items, part->length * sizeof(unsigned));
    return part;
}

static int equal(String a, String b) {
    return a == b || (a && b && a->length == b->length && !memcmp(a->items, b->items, a->length * sizeof(unsigned)));
}

static int hash(String key) {
    unsigned sum = 5381;
    for (int i = 0; i < LENGTH(key); i++) sum = sum * 33 ^ AT(key, i);
    return sum;
}

static Entry *find(Table table, String key) {
    int bucket = hash(key) & (LENGTH(table) - 1);
    for (Entry *entry = AT(table, bucket); entry != NULL; entry = entry->next) {
        if (equal(entry->key, key)) return entry;
    }
    Entry *entry = malloc(sizeof(Entry));
    *NOT_NULL(entry) = (Entry){key, 0, AT(table, bucket)};
    return AT(table, bucket) = entry;
}

int main(void) {
    Table table = new_array(8192, sizeof(Entry *));
    String stem = new_string(4);
    for (int i = 0; i < 4; i++) stem->items[i] = "word"[i];
    unsigned seed = 1;
    int distinct = 0, most = 0;
    for (int round = 0; round < 5000000; round++) {
        seed = seed * 1103515245 + 12345;
        String digits = decimal(seed >> 8 & 8388607), word = join(stem, digits), key = prefix(word, 8);
        Entry *entry = find(table, key);
        if (NOT_NULL(entry)->count++ == 0) distinct++; else free(key);
        if (entry->count > most) most = entry->count;
        free(digits), free(word);
    }
    printf("%d words; the commonest came %d times\n", distinct, most);
}
