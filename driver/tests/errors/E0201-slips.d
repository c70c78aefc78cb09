var total := 1
    + 2
var list := [1, 2,]
var end := 10
prnt total
print
print "total: " total
if total is integer => print "whole"
func twice(x) is
    return 2 * x
end
int count := 0
