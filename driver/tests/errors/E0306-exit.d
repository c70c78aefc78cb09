loop
    var stop := func is exit end
    stop()
end
