#include <stdbool.h>
#include <stdio.h>

static bool composite[2000000];

static int count_primes(int limit) {
    int count = 0;
    for (int i = 0; i < limit; i++) composite[i] = false;
    for (int i = 2; i < limit; i++) {
        if (composite[i]) continue;
        count++;
        for (int j = i + i; j < limit; j += i) composite[j] = true;
    }
    return count;
}

int main(void) {
    int total = 0;
    for (int round = 0; round < 30; round++) total += count_primes(2000000 - round);
    printf("%d\n", total);
}
