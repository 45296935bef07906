-- ARGV: the PDF, its URL, its offer, the length of the lease in ms. Returns one element if it is drained and still has
-- pins. Each PDF's heartbeat also ends the reservations that nobody has taken up.
local pdf = ARGV[1]
redis.call('HSET', URLS, pdf, ARGV[2])
redis.call('HSET', OFFERS, pdf, ARGV[3])
redis.call('ZADD', LEASES, string.format('%d', now + ARGV[4]), pdf)
for _, holder in ipairs(redis.call('ZRANGEBYSCORE', RESERVED, 0, string.format('%d', now), 'LIMIT', 0, 500)) do
  release(holder)
end
if is_drained(pdf) and redis.call('HEXISTS', LOAD, pdf) == 1 then return { 'draining' } end
return {}
