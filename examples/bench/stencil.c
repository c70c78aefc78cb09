#include <stdio.h>

int main(void) {
    static int signal[4096], smooth[4096];
    int sum = 0;
    for (int i = 0; i < 4096; i++) signal[i] = i * 7919 % 1000;
    for (int round = 0; round < 130000; round++) {
        for (int i = 1; i < 4095; i++) smooth[i] = (signal[i - 1] + 2 * signal[i] + signal[i + 1]) / 4;
        for (int i = 0; i < 4096; i++) signal[i] = smooth[i] + round % 2;
        sum += signal[round % 4096];
    }
    printf("%d\n", sum);
}
