var sign := func(n) is
    if n < 0 then
        return -1
    else if n > 0 then
        return 1
    end
    return 0
end
print sign(3)
