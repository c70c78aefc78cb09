dana-driver apply "$(cat name)"
