dana-driver apply typecheck
