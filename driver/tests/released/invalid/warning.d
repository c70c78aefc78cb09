var unused := 1
