var point := {x := 1, y := 2, x := 3}
var point
