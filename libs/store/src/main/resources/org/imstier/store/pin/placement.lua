-- Follows pins.lua: which PDF a pin is at, and which subscriber a claim means.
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

local function aliases_of(pin)
  local set = {}
  for _, aliases in pairs(pin.holders) do
    for _, alias in ipairs(aliases) do set[alias] = true end
  end
  return set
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
