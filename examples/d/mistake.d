// Types are checked as the program runs, so all goes well until the string.
var total := 0
for item in {1, 2.5, "three"} loop
    total := total + item
    print total, "\n"
end
