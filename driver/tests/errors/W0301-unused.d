var f := func(n) is
    var spare := 1
    return n
    print n
end
print f(1)
