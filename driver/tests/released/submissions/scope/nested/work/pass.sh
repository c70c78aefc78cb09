dana-driver apply scope
