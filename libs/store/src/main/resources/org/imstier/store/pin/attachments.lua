-- ARGV: addresses, as aliases. Returns seven strings for each gateway session that has one of them, the newest
-- subscriber's last: the session, its subscriber id, IMSI, MSISDN, APN, IP domain and gateway. The unknown are empty.
local reply = {}
for _, alias in ipairs(ARGV) do
  for _, id in ipairs(owners(alias)) do
    local pin = read_pin(id)
    for holder, aliases in pairs(pin.holders) do
      if starts(holder, 'gw:') and contains(aliases, alias) then
        local pool = pin.pools and pin.pools[holder] or {}
        local imsi, msisdn = first_of_kind(aliases, 'imsi:') or '', first_of_kind(aliases, 'msisdn:') or ''
        local row = { string.sub(holder, 4), id, imsi, msisdn, pool.apn or '', pool.domain or '', pool.gateway or '' }
        for _, field in ipairs(row) do reply[#reply + 1] = field end
      end
    end
  end
end
return reply
