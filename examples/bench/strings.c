#include <stdio.h>
#include <string.h>

static int occurrences(const char *text, const char *pattern) {
    int count = 0;
    for (int i = 0; text[i]; i++) {
        int j = 0;
        while (pattern[j] && text[i + j] == pattern[j]) j++;
        if (!pattern[j]) count++;
    }
    return count;
}

static void reverse(char *text) {
    for (int i = 0, j = strlen(text) - 1; i < j; i++, j--) {
        char c = text[i];
        text[i] = text[j];
        text[j] = c;
    }
}

static void shift(char *text, int by) {
    for (int i = 0; text[i]; i++)
        if (text[i] >= 'a' && text[i] <= 'z') text[i] = 'a' + (text[i] - 'a' + by) % 26;
}

int main(void) {
    static char text[50000];
    int total = 0;
    for (int round = 0; round < 1000; round++) strcat(text, "the quick brown fox jumps over the lazy dog; ");
    for (int round = 0; round < 2200; round++) {
        total += occurrences(text, "the") + occurrences(text, "god");
        reverse(text);
        shift(text, round % 5);
    }
    printf("%d\n", total);
}
