var later := func is
    // to be written
end
