-- The twin of loops.d.
local longest, best = 0, 0
for start = 1, 300000 do
  local n, steps = start, 0
  while n ~= 1 do
    local half = n // 2
    if half * 2 == n then n = half else n = 3 * n + 1 end
    steps = steps + 1
  end
  if steps > longest then longest = steps; best = start end
end

local inside = 0
for row = -150, 150 do
  for column = -300, 100 do
    local a, b, x, y, steps = column / 150.0, row / 150.0, 0.0, 0.0, 0
    while steps < 50 and x * x + y * y <= 4.0 do
      local next = x * x - y * y + a
      y = 2.0 * x * y + b
      x = next
      steps = steps + 1
    end
    if steps == 50 then inside = inside + 1 end
  end
end
io.write(best, " ", longest, " ", inside, "\n")
