-- ARGV: the PDF, its URL, the length of the lease in ms.
redis.call('HSET', URLS, ARGV[1], ARGV[2])
redis.call('ZADD', LEASES, string.format('%d', now + ARGV[3]), ARGV[1])
return {}
