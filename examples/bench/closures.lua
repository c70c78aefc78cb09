-- The twin of closures.d.
local function counter(count)
  return function(step)
    count = count + step
    return count
  end
end
local function adder(n) return function(x) return x + n end end
local function compose(f, g) return function(x) return f(g(x)) end end

local total = 0
for i = 1, 2000000 do
  local count = counter(i)
  local both = compose(count, adder(i))
  total = total + both(1) + both(2) - count(3)
end
io.write(total, "\n")
