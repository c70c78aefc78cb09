// Calls: two recursive functions, with one argument and with three.
var fibonacci := func(n) is
    if n < 2 => return n
    return fibonacci(n - 1) + fibonacci(n - 2)
end

var takeuchi := func(x, y, z) is
    if y >= x => return z
    return takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y))
end

print fibonacci(35), " ", takeuchi(30, 20, 11), "\n"
