dana-driver apply dead-code
