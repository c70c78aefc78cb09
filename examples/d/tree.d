// A search tree of tuples, with `none` for an empty one.
var insert := func(tree, key) is
    if tree is none => return {key := key, left := none, right := none}
    if key < tree.key then
        tree.left := insert(tree.left, key)
    else
        tree.right := insert(tree.right, key)
    end
    return tree
end

var keys := func(tree) is
    if tree is none => return []
    return keys(tree.left) + [tree.key] + keys(tree.right)
end

var root
for key in [5, 2.5, 8, -1, 7] loop root := insert(root, key) end
print keys(root), "\n", root.right, "\n"
