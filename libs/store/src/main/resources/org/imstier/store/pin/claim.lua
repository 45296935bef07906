-- ARGV: an unused subscriber id, the holder, its options, and its aliases. The options:
--   anew     whether a gateway session gives up the pin and the names that it has
--   beside   a holder whose pin it must join
--   pool     {"apn","domain","gateway"} of a gateway session
--   prefer   the PDF that it would like
--   reserve  for how many ms to keep its place, if it is not to be a holder yet
-- Returns 'new', 'known' or 'reused' for the holder, then the pin; or nothing if the holder to join has gone.
local unused_id, holder, options = ARGV[1], ARGV[2], ARGV[3]
local aliases = ARGV[4]
local reservation = 'res:' .. holder
local imsi, address = first_of_kind(aliases, 'imsi:'), first_of_kind(aliases, 'ip:')

local function addresses_in(names)
  local addresses = {}
  for _, name in ipairs(names) do
    if starts(name, 'ip:') then addresses[#addresses + 1] = name end
  end
  table.sort(addresses)
  return table.concat(addresses, ' ')
end

-- Whether a gateway opens, under the id of a session that it has, one of another UE or connection.
local function is_reused(pin)
  local held, pool = pin.holders[holder], pin.pools and pin.pools[holder] or options.pool
  local held_imsi = first_of_kind(held, 'imsi:')
  return addresses_in(held) ~= addresses_in(aliases) or (imsi and held_imsi and imsi ~= held_imsi)
    or pool.apn ~= options.pool.apn
end

local known = owner(holder)
-- A registration is named by its address and port, so it follows an address that has changed hands. A session stays
-- where its state is.
if known and starts(holder, 'reg:') and address and owner(address) ~= known then
  release(holder)
  known = nil
end
if known and options.anew then
  -- The gateway is the same, and its domain may be one that only the master's settings give.
  local former = (read_pin(known).pools or {})[holder] or {}
  options.pool.domain = options.pool.domain or former.domain
  release(holder)
  known = nil
end
local id = known
if not known and options.beside then
  id = owner(options.beside)
  if not id then return {} end
end
id = id or owner(reservation) or subscriber_of(aliases, options.pool) or unused_id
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
-- A gateway session that is opened again keeps its names, because its PDF may yet refuse the request.
local reopened = known and options.pool
local reused = reopened and is_reused(pin)
if not options.reserve and not reopened then
  hold(holder)
  if not starts(holder, 'reg:') then redis.call('ZADD', SESSIONS, 0, holder) end
elseif options.reserve and not known then
  hold(reservation)
  redis.call('ZADD', RESERVED, string.format('%d', now + options.reserve), reservation)
end
-- A gateway says who has an address now, even if that subscriber has had it since before another did.
if starts(holder, 'gw:') and not options.reserve and not reused then
  for _, alias in ipairs(pin.holders[holder]) do
    if owner(alias) ~= id then
      remove_name(alias, id)
      add_name(alias, id)
    end
  end
end
settle(pin)
write_pin(id, pin)
if not options.reserve and pin.holders[reservation] then
  release(reservation)
  pin.holders[reservation] = nil
end

local reply = describe(id, pin)
table.insert(reply, 1, reused and 'reused' or known and 'known' or 'new')
return reply
