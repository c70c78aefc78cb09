#include <stdio.h>

static int code[64], stack[64], variables[64], top, counter;

static void push(int value) { stack[top++] = value; }
static int pop(void) { return stack[--top]; }
static int fetch(void) { return code[counter++]; }

static void run(void) {
    for (;;) {
        int a;
        switch (fetch()) {
        case 0: return;
        case 1: push(fetch()); break;
        case 2: push(variables[fetch()]); break;
        case 3: a = fetch(); variables[a] = pop(); break;
        case 4: a = pop(); push(pop() + a); break;
        case 5: a = pop(); push(pop() - a); break;
        case 6: a = pop(); push(pop() * a); break;
        case 7: a = pop(); push(pop() % a); break;
        case 8: a = fetch(); if (pop() != 0) counter = a; break;
        default: printf("%d\n", pop());
        }
    }
}

int main(void) {
    int length;
    if (scanf("%d", &length) != 1) return 1;
    for (int i = 0; i < length; i++)
        if (scanf("%d", &code[i]) != 1) return 1;
    run();
}
