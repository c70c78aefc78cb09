// Closures: millions that live for a moment, some with a variable that they change.
var counter := func(count) is
    return func(step) is
        count := count + step
        return count
    end
end
var adder := func(n) => func(x) => x + n
var compose := func(f, g) => func(x) => f(g(x))

var total := 0
for i in 1..2000000 loop
    var count := counter(i)
    var both := compose(count, adder(i))
    total := total + both(1) + both(2) - count(3)
end
print total, "\n"
