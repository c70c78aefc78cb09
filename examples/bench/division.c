#include <stdio.h>

static int digit_sum(int n) {
    int sum = 0;
    for (; n != 0; n /= 10) sum += n % 10;
    return sum;
}

static int steps(int n) {
    int count = 0;
    for (; n != 1; count++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
    return count;
}

static int gcd(int a, int b) { return b == 0 ? a : gcd(b, a % b); }

int main(void) {
    int total = 0;
    for (int i = 1; i <= 10000000; i++) {
        total += digit_sum(i);
        if (i % 32 == 0) total += steps(i % 100000 + 1);
        if (i % 4 == 0) total += gcd(i, 720720) % 7;
    }
    printf("%d\n", total);
}
