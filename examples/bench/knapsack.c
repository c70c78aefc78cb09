#include <stdio.h>

static int best(int count, int capacity, const int *values, const int *weights) {
    int table[50001] = {0};
    for (int item = 0; item < count; item++)
        for (int room = capacity; room >= weights[item]; room--)
            if (table[room - weights[item]] + values[item] > table[room])
                table[room] = table[room - weights[item]] + values[item];
    return table[capacity];
}

int main(void) {
    static int values[6000], weights[6000];
    for (int i = 0; i < 6000; i++) {
        values[i] = i * 7919 % 1000 + 1;
        weights[i] = i * 104729 % 500 + 1;
    }
    printf("%d\n", best(6000, 50000, values, weights) + best(6000, 49000, values, weights));
}
