-- A stream whose entries are numbered without gaps, so that a reader can tell when it has missed one. A new stream
-- starts from the time in ms, and so does not repeat the numbers of one that has expired.
local FEED, MAX_EVENTS, RETENTION_MS = KEYS[1], 10000, 7 * 24 * 3600 * 1000

local function number_of(entry)
  return tonumber(string.match(entry[1], '^%d+'))
end

local function add(number, type, data)
  redis.call('XADD', FEED, 'MAXLEN', '~', MAX_EVENTS, string.format('%d-0', number), 'type', type, 'data', data)
  redis.call('PEXPIRE', FEED, RETENTION_MS)
  return number
end

local function latest()
  local last = redis.call('XREVRANGE', FEED, '+', '-', 'COUNT', 1)[1]
  if last then return number_of(last) end
  local time = redis.call('TIME')
  return add(time[1] * 1000 + math.floor(time[2] / 1000), 'start', '')
end
