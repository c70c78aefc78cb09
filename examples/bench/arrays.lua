-- The twin of arrays.d.
local limit, sieve, primes = 5000000, {}, 0
for i = 1, limit do sieve[i] = true end
for i = 2, limit do
  if sieve[i] then
    primes = primes + 1
    local multiple = i * i
    while multiple <= limit do
      sieve[multiple] = false
      multiple = multiple + i
    end
  end
end

local size, matrix, trace, square = 300, {}, 0, {}
for i = 1, size do
  matrix[i] = {}
  for j = 1, size do matrix[i][j] = i - 2 * j end
end
for i = 1, size do
  local row = matrix[i]
  square[i] = {}
  for j = 1, size do
    local sum = 0
    for k = 1, size do sum = sum + row[k] * matrix[k][j] end
    square[i][j] = sum
  end
  trace = trace + square[i][i]
end

local sparse, total = {}, 0
local function key(i) return i * 48271 % 1000003 + i * 1000 end
for i = 1, 500000 do sparse[key(i)] = i end
for i = 1, 500000 do total = total + sparse[key(i)] end
io.write(primes, " ", trace, " ", total, "\n")
