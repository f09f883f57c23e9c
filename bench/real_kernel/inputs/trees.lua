-- A forest that lives long and is partly replanted, so that the collector walks it again and again.
local function grow(depth)
  if depth == 0 then return {} end
  return { grow(depth - 1), grow(depth - 1) }
end

local function count(tree)
  return tree[1] and 1 + count(tree[1]) + count(tree[2]) or 1
end

local forest, nodes = {}, 0
for place = 1, 60 do forest[place] = grow(9) end
for turn = 1, 150 do
  forest[1 + turn * 7 % 20] = grow(9)
  nodes = nodes + count(forest[1 + turn * turn % 60])
end
print(nodes)
