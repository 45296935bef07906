-- ARGV: an unused subscriber id, the holder, its options as JSON, then its aliases. The options:
--   beside   a holder whose pin it must join
--   pool     {"apn","domain","gateway"} of a gateway session
--   prefer   the PDF that it would like
--   reserve  for how many ms to keep its place, if it is not to be a holder yet
-- Returns 'new' or 'known' for the holder, then the pin; or nothing if the holder to join has gone.
local unused_id, holder, options = ARGV[1], ARGV[2], cjson.decode(ARGV[3])
local aliases = { unpack(ARGV, 4) }
local reservation = 'res:' .. holder
local imsi, address = first_of_kind(aliases, 'imsi:'), first_of_kind(aliases, 'ip:')

-- An address that arrives with another IMSI has changed hands, and one from another pool was never the same.
local function is_someone_else(pin, alias)
  if imsi and pin.imsi and imsi ~= pin.imsi then return true end
  for other, pool in pairs(options.pool and pin.pools or {}) do
    local same = pool.apn == options.pool.apn and pool.domain == options.pool.domain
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

-- An IMSI or an address tells one UE from another. A number or an identity may be shared by several, and decides
-- only when one side has nothing else.
local function subscriber()
  local id = imsi and owner(imsi)
  if id then return id end
  for _, alias in ipairs(aliases) do
    id = starts(alias, 'ip:') and owner(alias)
    if id and not is_someone_else(read_pin(id), alias) then return id end
  end
  for _, alias in ipairs(aliases) do
    id = owner(alias)
    if id and (not (imsi or address) or is_anonymous(read_pin(id))) then return id end
  end
end

local known = owner(holder)
-- A registration is named by its address and port, so it follows an address that has changed hands. A session stays
-- where its state is.
if known and starts(holder, 'reg:') and address and owner(address) ~= known then
  release(holder)
  known = nil
end
local id = known
if not known and options.beside then
  id = owner(options.beside)
  if not id then return {} end
end
id = id or owner(reservation) or subscriber() or unused_id
local pin = read_pin(id) or { format = 1, holders = {} }
if options.prefer and not known then steer(pin, options.prefer) end

local function hold(name)
  if not pin.holders[name] then add_name(name, id) end
  -- A later request of a session need not name the UE again.
  if #aliases > 0 or not pin.holders[name] then set_holder(id, pin, name, aliases) end
  if options.pool then
    pin.pools = pin.pools or {}
    pin.pools[name] = options.pool
  end
  pin.imsi = imsi or pin.imsi
end

-- A place that was kept on another pin is of no more use.
if (owner(reservation) or id) ~= id then release(reservation) end
if not options.reserve then
  hold(holder)
  if not starts(holder, 'reg:') then redis.call('ZADD', SESSIONS, 0, holder) end
elseif not known then
  hold(reservation)
  redis.call('ZADD', RESERVED, string.format('%d', now + options.reserve), reservation)
end
settle(pin)
write_pin(id, pin)
if not options.reserve and pin.holders[reservation] then
  release(reservation)
  pin.holders[reservation] = nil
end

local reply = describe(id, pin)
table.insert(reply, 1, known and 'known' or 'new')
return reply
