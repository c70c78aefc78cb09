var even := func(n) => n = 0 or odd(n - 1)
var odd := func(n) => n /= 0 and even(n - 1)
