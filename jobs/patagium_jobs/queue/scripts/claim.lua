#!lua flags=allow-oom
-- Leases the next piece in a lane, and up to `more` that no idle process has been woken for.

local lane, attempt, lease, more = unpack(ARGV)

local function claim()
  local id = call('ZPOPMIN', key('ready', lane))[1]
  local job = id and load(id)
  local piece = job and call('LPOP', key('pending', id))
  if not piece then
    return false
  end
  local stored = call('HMGET', key('job', id), 'request', 'request_blob', 'redo')

  local done, casualties = false, {}
  if job.analysis == 'sweep' then
    done = call('HGET', key('begun', id), piece .. ' cases')
    casualties = call('HGETALL', key('casualties', id))
    if call('EXISTS', key('pending', id)) == 1 then
      -- The rest goes to the back of the line, and calls in one more process.
      call('ZADD', key('ready', lane), now, id)
      wake(lane)
    end
  end

  if not job.started then
    move(job, 'running', 'started', no_earlier_than(job.created), 'attempts', '1')
    observe('waiting', lane, now - job.created)
  elseif tonumber(stored[3] or 0) > 0 then
    set(job, 'redo', stored[3] - 1, 'attempts', job.attempts + 1)
  end
  if job.status == 'queued' then
    move(job, 'running')
  end

  local token = id .. '/' .. piece .. '-' .. attempt
  call('ZADD', key('leases'), now + lease, token)
  return {
    token, id, job.owner, job.analysis, piece, job.pieces, stored[1], stored[2], done, casualties,
  }
end

local messages = more ~= '0' and call('RPOP', key('queue', lane), more) or {}
local claims = {}
for _ = 0, #messages do
  claims[#claims + 1] = claim() or nil
end
return claims
