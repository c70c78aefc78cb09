#include <stdbool.h>
#include <stdio.h>

static int columns[16], n, solutions;

static bool is_safe(int row, int column) {
    for (int r = 0; r < row; r++)
        if (columns[r] == column || columns[r] - r == column - row || columns[r] + r == column + row) return false;
    return true;
}

static void place(int row) {
    if (row == n) {
        solutions++;
        return;
    }
    for (int column = 0; column < n; column++)
        if (is_safe(row, column)) {
            columns[row] = column;
            place(row + 1);
        }
}

int main(void) {
    for (n = 12; n <= 13; n++) place(0);
    printf("%d\n", solutions);
}
