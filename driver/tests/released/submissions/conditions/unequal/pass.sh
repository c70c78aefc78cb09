dana-driver apply conditions | sed 's/(== /(!= /'
