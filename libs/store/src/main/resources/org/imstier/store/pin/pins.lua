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

local function aliases_of(pin)
  local set = {}
  for _, aliases in pairs(pin.holders) do
    for _, alias in ipairs(aliases) do set[alias] = true end
  end
  return set
end

-- Gives a holder its aliases, or with nil removes it. An alias leads to the pin while any holder has it.
local function set_holder(id, pin, holder, aliases)
  local before = aliases_of(pin)
  pin.holders[holder] = aliases
  local after = aliases_of(pin)
  for alias in pairs(before) do
    if not after[alias] then remove_name(alias, id) end
  end
  for alias in pairs(after) do
    if not before[alias] then add_name(alias, id) end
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
local offer_of = read_once(function(pdf) return cjson.decode(redis.call('HGET', OFFERS, pdf) or '{"weight":1}') end)
local url_of = read_once(function(pdf) return redis.call('HGET', URLS, pdf) end)

local function takes_pins(pdf)
  return is_live(pdf) and not is_drained(pdf)
end

local function move(pin, pdf)
  add_load(pin.pdf, -1)
  add_load(pdf, 1)
  pin.pdf = pdf
end

-- The live PDF that one more pin would load least for its weight.
local function least_loaded(drained)
  local best, least
  for _, pdf in ipairs(redis.call('ZRANGEBYSCORE', LEASES, string.format('(%d', now), '+inf')) do
    local load = (tonumber(redis.call('HGET', LOAD, pdf) or 0) + 1) / offer_of(pdf).weight
    if is_drained(pdf) == drained and (not best or load < least or (load == least and pdf < best)) then
      best, least = pdf, load
    end
  end
  return best
end

-- Moves a pin whose PDF is not live, or is drained. A drained PDF serves only while no other can. Returns whether the
-- pin moved.
local function settle(pin)
  if takes_pins(pin.pdf) then return false end
  local best = least_loaded(false) or (not is_live(pin.pdf) and least_loaded(true))
  if not best then return false end
  move(pin, best)
  return true
end

-- Moves a pin to a PDF that somebody has named, if it may. Returns the name of a Steering.
local function steer(pin, pdf)
  if not takes_pins(pdf) then return 'NOT_LIVE' end
  if pin.pdf == pdf then return 'ALREADY_THERE' end
  for holder in pairs(pin.holders) do
    if starts(holder, 'af:') then return 'IN_A_CALL' end
  end
  move(pin, pdf)
  return 'MOVED'
end

-- The subscriber id; the live PDF, its URL and its Diameter port (empty if there is none); then the holders.
local function describe(id, pin)
  local reply = { id, '', '', '' }
  if is_live(pin.pdf) then reply = { id, pin.pdf, url_of(pin.pdf), offer_of(pin.pdf).port or '' } end
  for holder in pairs(pin.holders) do reply[#reply + 1] = holder end
  return reply
end

-- An address that arrives with another IMSI has changed hands, and one from another pool was never the same.
local function is_someone_else(pin, alias, imsi, pool)
  if imsi and pin.imsi and imsi ~= pin.imsi then return true end
  for other, its in pairs(pool and pin.pools or {}) do
    local same = its.apn == pool.apn and its.domain == pool.domain
    if not same and contains(pin.holders[other], alias) then return true end
  end
  return false
end

local function is_anonymous(pin)
  for alias in pairs(aliases_of(pin)) do
    if starts(alias, 'ip:') or starts(alias, 'imsi:') then return false end
  end
  return true
end

-- The first few aliases that lie within a delegated prefix: a call knows only its own /64.
local function subnets_of(alias)
  local hex, length = prefix_of(alias)
  if not hex or length == 64 then return {} end
  local last = string.format('%s%04x', string.sub(hex, 1, 12), tonumber(string.sub(hex, 13), 16) + 2 ^ (64 - length) - 1)
  local subnets = redis.call('ZRANGEBYLEX', SUBNETS, '[' .. hex, '(' .. last .. '!', 'LIMIT', 0, 16)
  for i, entry in ipairs(subnets) do subnets[i] = string.sub(entry, 18) end
  return subnets
end

-- An IMSI or an address tells one UE from another. A number or an identity may be shared by several, and decides
-- only when one side has nothing else.
local function subscriber_of(aliases, pool)
  local imsi, address = first_of_kind(aliases, 'imsi:'), first_of_kind(aliases, 'ip:')
  local id = imsi and owner(imsi)
  if id then return id end
  for _, alias in ipairs(aliases) do
    id = starts(alias, 'ip:') and owner(alias)
    if id and not is_someone_else(read_pin(id), alias, imsi, pool) then return id end
  end
  for _, alias in ipairs(aliases) do
    for _, subnet in ipairs(subnets_of(alias)) do
      id = owner(subnet)
      if not is_someone_else(read_pin(id), subnet, imsi, pool) then return id end
    end
  end
  for _, alias in ipairs(aliases) do
    id = owner(alias)
    if id and (not (imsi or address) or is_anonymous(read_pin(id))) then return id end
  end
end

-- Returns the pin if this PDF serves it, after moving one that the PDF is no longer to have.
local function pin_served_by(pdf, id)
  local pin = read_pin(id)
  if pin and settle(pin) then write_pin(id, pin) end
  return pin and pin.pdf == pdf and is_live(pdf) and pin
end
