#include <stdio.h>

enum { SIZE = 64 };
static unsigned char cells[SIZE][SIZE], next[SIZE][SIZE];

static int neighbours(int row, int column) {
    int count = 0;
    for (int down = -1; down <= 1; down++)
        for (int across = -1; across <= 1; across++)
            if (down != 0 || across != 0) count += cells[(row + down + SIZE) % SIZE][(column + across + SIZE) % SIZE];
    return count;
}

static int step(void) {
    int alive = 0;
    for (int row = 0; row < SIZE; row++)
        for (int column = 0; column < SIZE; column++) {
            int count = neighbours(row, column);
            next[row][column] = count == 3 || (count == 2 && cells[row][column]);
            alive += next[row][column];
        }
    for (int row = 0; row < SIZE; row++)
        for (int column = 0; column < SIZE; column++) cells[row][column] = next[row][column];
    return alive;
}

int main(void) {
    int seed = 0, total = 0;
    for (int i = 0; i < 1500; i++) {
        seed = (seed * 1021 + 24631) % 116640;
        cells[seed % SIZE][seed / SIZE % SIZE] = 1;
    }
    for (int i = 0; i < 8000; i++) total += step();
    printf("%d\n", total);
}
