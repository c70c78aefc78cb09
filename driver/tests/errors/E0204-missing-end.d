for i in 1..3 loop
    if i > 1 then
        print i
    print "\n"
end
print "done"
