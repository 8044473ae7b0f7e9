-- Runs in a Neovim without a screen. It reads one call from each line of standard input, and answers on standard output.
local calls, state = {}, { published = {}, history = {}, logs = {} }

local function client() return vim.lsp.get_client_by_id(state.id) end

local function wait(what, done)
  local came = vim.wait(200000, function() return state.exit ~= nil or done() end, 2)
  if not came then error("gave up waiting for " .. what .. " after " .. vim.inspect(state.history[#state.history])) end
  assert(state.exit == nil or what == "the exit", "the server has exited")
end

function calls.start(command, folder, env)
  local remember = function(failure, result, ...)
    state.published[result.uri] = result
    table.insert(state.history, result)
    vim.lsp.diagnostic.on_publish_diagnostics(failure, result, ...)
  end
  vim.o.hidden = true
  state.id = vim.lsp.start_client({
    cmd = command,
    cmd_env = env,
    root_dir = folder,
    flags = { debounce_text_changes = 0 },
    handlers = {
      ["textDocument/publishDiagnostics"] = remember,
      ["window/logMessage"] = function(_, result) table.insert(state.logs, result.message) end,
    },
    on_init = function() state.ready = true end,
    on_exit = function(code) state.exit = code end,
  })
  wait("the start", function() return state.ready end)
  return client().rpc.pid
end

function calls.open(path)
  vim.cmd("silent edit " .. vim.fn.fnameescape(path))
  vim.lsp.buf_attach_client(0, state.id)
end

function calls.command(line) vim.cmd("silent " .. line) end

function calls.text() return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n") end

function calls.type(text) vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(text, "\n", { plain = true })) end

-- The server's marks on the text as it now is, once one of them has one of `codes`, or, with `absent`, once none has.
function calls.marks(codes, absent)
  local uri, buffer = vim.uri_from_bufnr(0), vim.api.nvim_get_current_buf()
  wait("marks", function()
    local latest = state.published[uri]
    if latest == nil or latest.version ~= vim.lsp.util.buf_versions[buffer] then return false end
    local found = false
    for _, mark in ipairs(latest.diagnostics) do found = found or vim.tbl_contains(codes or {}, mark.code) end
    return codes == nil or found ~= (absent or false)
  end)
  return state.published[uri].diagnostics
end

function calls.history() return state.history end

-- Asks with the cursor at the first place that has `text`.
function calls.ask(method, text, more)
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  if text ~= "" then assert(vim.fn.search("\\C\\V" .. text, "cW") > 0, "the buffer has no " .. text) end
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local answer = assert(client().request_sync("textDocument/" .. method, params, 200000, 0))
  return answer.err and { error = answer.err.message } or answer.result
end

function calls.apply(edit) vim.lsp.util.apply_workspace_edit(edit, "utf-16") end

function calls.stop()
  if state.exit == nil then client().stop() end
  wait("the exit", function() return false end)
  return { exit = state.exit, logs = state.logs }
end

for line in io.lines() do
  -- Neovim hears nothing from the server while it waits for a line.
  vim.wait(1)
  local call = vim.json.decode(line)
  local ok, result = pcall(calls[call[1]], unpack(call, 2))
  io.stdout:write(vim.json.encode({ ok = ok, result = result }), "\n")
  io.stdout:flush()
end
vim.cmd("qall!")
