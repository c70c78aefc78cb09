#include <stdbool.h>
#include <stdio.h>

static bool wall[200][200];
static int steps[200][200], rows[40000], columns[40000], tail;
static const int down[4] = {1, -1, 0, 0}, across[4] = {0, 0, 1, -1};

static void visit(int r, int c, int distance) {
    steps[r][c] = distance;
    rows[tail] = r;
    columns[tail++] = c;
}

static int farthest(int row, int column) {
    for (int r = 0; r < 200; r++)
        for (int c = 0; c < 200; c++) steps[r][c] = -1;
    tail = 0;
    visit(row, column, 0);
    for (int head = 0; head != tail; head++) {
        row = rows[head];
        column = columns[head];
        for (int k = 0; k < 4; k++) {
            int r = row + down[k], c = column + across[k];
            if (r >= 0 && r < 200 && c >= 0 && c < 200 && !wall[r][c] && steps[r][c] < 0)
                visit(r, c, steps[row][column] + 1);
        }
    }
    return steps[row][column];
}

int main(void) {
    int seed = 0, total = 0;
    for (int i = 0; i < 9000; i++) {
        seed = (seed * 1021 + 24631) % 116640;
        wall[seed % 200][seed / 200 % 200] = true;
    }
    for (int i = 0; i < 500; i++) total += farthest(i % 200, i * 7 % 200);
    printf("%d\n", total);
}
