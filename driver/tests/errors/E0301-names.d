var total := 0
for i in 1..3 loop
    totl := total + i
end
count := i
print len(total), null
