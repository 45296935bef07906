-- The keys of the pin directory, and the functions that its operations share.
-- hash: subscriber id -> {"format":1,"pdf":PDF,"imsi":ALIAS,"holders":{HOLDER:[ALIAS,...]},"pools":{HOLDER:POOL}}
local PINS = KEYS[1]
local NAMES = KEYS[2]    -- hash: holder or alias -> the subscriber ids that have it, newest last, space-separated
local LOAD = KEYS[3]     -- hash: PDF -> number of pins
local LEASES = KEYS[4]   -- sorted set: PDF, scored by the end of its lease in ms
local URLS = KEYS[5]     -- hash: PDF -> root of its REST interface
local OFFERS = KEYS[6]   -- hash: PDF -> {"weight":N,"port":"N","policy":DIGEST,"fault":TEXT}
local DRAINED = KEYS[7]  -- set: PDF
local RESERVED = KEYS[8] -- sorted set: the holder of a reservation, scored by its end in ms
local SESSIONS = KEYS[9] -- sorted set: the holders that are AF or gateway sessions, in the order of their names
local SUBNETS = KEYS[10] -- sorted set: 'HEX ALIAS' for each alias that is an IPv6 /64, in the order of the addresses

local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

local function starts(text, prefix)
  return string.sub(text, 1, #prefix) == prefix
end

local function contains(list, wanted)
  for _, item in ipairs(list) do
    if item == wanted then return true end
  end
  return false
end

local function first_of_kind(names, kind)
  for _, name in ipairs(names) do
    if starts(name, kind) then return name end
  end
end

local function owners(name)
  local ids = {}
  for id in string.gmatch(redis.call('HGET', NAMES, name) or '', '%S+') do
    ids[#ids + 1] = id
  end
  return ids
end

-- An alias can have several owners: two devices share an identity, or an address is given out again while its
-- last user is still registered. It leads to the newest.
local function owner(name)
  local ids = redis.call('HGET', NAMES, name)
  return ids and (string.match(ids, '^.* (.*)') or ids) or nil
end

-- The first 64 bits of an IPv6 alias in hexadecimal, and its length. The other bits are zero, so it ends in '::'.
local function prefix_of(name)
  local groups, length = string.match(name, '^ip:([%x:]*)::/(%d+)$')
  if not groups then return end
  local hex = ''
  for group in string.gmatch(groups, '%x+') do hex = hex .. string.rep('0', 4 - #group) .. group end
  return hex .. string.rep('0', 16 - #hex), tonumber(length)
end

local function subnet_entry(name)
  local hex, length = prefix_of(name)
  return length == 64 and hex .. ' ' .. name
end

local function add_name(name, id)
  local ids, subnet = owners(name), subnet_entry(name)
  if subnet then redis.call('ZADD', SUBNETS, 0, subnet) end
  ids[#ids + 1] = id
  redis.call('HSET', NAMES, name, table.concat(ids, ' '))
end

local function remove_name(name, id)
  local kept = {}
  for _, other in ipairs(owners(name)) do
    if other ~= id then kept[#kept + 1] = other end
  end
  if #kept == 0 then
    redis.call('HDEL', NAMES, name)
    local subnet = subnet_entry(name)
    if subnet then redis.call('ZREM', SUBNETS, subnet) end
  else
    redis.call('HSET', NAMES, name, table.concat(kept, ' '))
  end
end

-- The pins that this script has decoded. Whoever changes one must write it.
local decoded = {}

local function read_pin(id)
  if id and not decoded[id] then
    local stored = redis.call('HGET', PINS, id)
    decoded[id] = stored and cjson.decode(stored)
  end
  return id and decoded[id]
end

local function write_pin(id, pin)
  decoded[id] = pin
  redis.call('HSET', PINS, id, cjson.encode(pin))
end

local function has_alias(pin, alias)
  for _, aliases in pairs(pin.holders) do
    if contains(aliases, alias) then return true end
  end
  return false
end

-- Gives a holder its aliases, or with nil removes it. An alias leads to the pin while any holder has it.
local function set_holder(id, pin, holder, aliases)
  local former = pin.holders[holder] or {}
  for _, alias in ipairs(aliases or {}) do
    if not has_alias(pin, alias) then add_name(alias, id) end
  end
  pin.holders[holder] = aliases
  for _, alias in ipairs(former) do
    if not has_alias(pin, alias) then remove_name(alias, id) end
  end
end

local function add_load(pdf, change)
  if pdf and redis.call('HINCRBY', LOAD, pdf, change) <= 0 then
    redis.call('HDEL', LOAD, pdf)
  end
end

local function release(holder)
  local id = owner(holder)
  local pin = read_pin(id)
  if not pin then return end
  redis.call('HDEL', NAMES, holder)
  set_holder(id, pin, holder, nil)
  if pin.pools then pin.pools[holder] = nil end
  redis.call('ZREM', starts(holder, 'res:') and RESERVED or SESSIONS, holder)
  if next(pin.holders) then
    write_pin(id, pin)
  else
    add_load(pin.pdf, -1)
    decoded[id] = nil
    redis.call('HDEL', PINS, id)
  end
end

-- For what is known of a PDF, which no script changes once it has read it.
local function read_once(read)
  local known = {}
  return function(pdf)
    if not pdf then return false end
    if known[pdf] == nil then known[pdf] = read(pdf) end
    return known[pdf]
  end
end

local is_live = read_once(function(pdf) return tonumber(redis.call('ZSCORE', LEASES, pdf) or 0) > now end)
local is_drained = read_once(function(pdf) return redis.call('SISMEMBER', DRAINED, pdf) == 1 end)
