#include <stdio.h>

static int pegs[3][32], heights[3];

static void move(int from, int to, int *moves) {
    int disc = pegs[from][--heights[from]];
    pegs[to][heights[to]++] = disc;
    ++*moves;
}

static void solve(int n, int from, int to, int via, int *moves) {
    if (n == 0) return;
    solve(n - 1, from, via, to, moves);
    move(from, to, moves);
    solve(n - 1, via, to, from, moves);
}

int main(void) {
    int moves = 0;
    for (; heights[0] < 26; heights[0]++) pegs[0][heights[0]] = 26 - heights[0];
    solve(26, 0, 2, 1, &moves);
    printf("%d\n", moves + pegs[2][5]);
}
