#include <stdio.h>
#include <string.h>

static char text[100];
static int position;

static int sum(void);

static int factor(void) {
    int value = 0;
    if (text[position] == '(') {
        position++;
        value = sum();
        position++;
        return value;
    }
    while (text[position] >= '0' && text[position] <= '9') value = value * 10 + (text[position++] - '0');
    return value;
}

static int product(void) {
    int value = factor();
    while (text[position] == '*') {
        position++;
        value = value * factor() % 10007;
    }
    return value;
}

static int sum(void) {
    int value = product();
    for (;;) {
        if (text[position] == '+') {
            position++;
            value += product();
        } else if (text[position] == '-') {
            position++;
            value -= product();
        } else {
            return value;
        }
    }
}

static int evaluate(void) {
    position = 0;
    return sum();
}

int main(void) {
    int total = 0;
    strcpy(text, "1+(23*(4+56)-7)*((8+9)*(10-11)+12*(13+(14*15)))-(16+17*(18-(19+20)))*21");
    for (int round = 0; round < 2500000; round++) {
        text[3] = '0' + round % 10;
        total = (total + evaluate()) % 1000003;
    }
    printf("%d\n", total);
}
