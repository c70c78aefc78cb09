// The twin of trees.hana. It frees each tree as soon as it is done with it.
#include "hana.h"

typedef struct Tree { struct Tree *left, *right; } Tree;

static Tree *grow(int depth) {
    Tree *tree = malloc(sizeof(Tree));
    NOT_NULL(tree)->left = depth == 0 ? NULL : grow(depth - 1);
    tree->right = depth == 0 ? NULL : grow(depth - 1);
    return tree;
}

static int size(Tree *tree) {
    return NOT_NULL(tree)->left == NULL ? 1 : 1 + size(tree->left) + size(tree->right);
}

static void fell(Tree *tree) {
    if (tree->left != NULL) fell(tree->left), fell(tree->right);
    free(tree);
}

int main(void) {
    Tree *old = grow(16);
    for (int depth = 4; depth <= 16; depth += 4) {
        int total = 0;
        for (int round = 0; round < 1 << (22 - depth); round++) {
            Tree *tree = grow(depth);
            total += size(tree);
            fell(tree);
        }
        printf("depth %d: %d\n", depth, total);
    }
    printf("old: %d\n", size(old));
}
