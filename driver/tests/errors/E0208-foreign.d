let n := 3
loop
    if true then
        break
    elif false then
        continue
    end
end
