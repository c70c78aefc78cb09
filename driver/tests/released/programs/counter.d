var count := 0
var box := {next := func is count := count + 1 end}
for i in 1..2 loop box.next() end
print count, [1.5, none], "\n"
