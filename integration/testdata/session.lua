-- A session in Neovim, which has grade.ml open. It prints what the user would see after each step.
local patience = 60000

local function say(label, text) io.stdout:write(label .. ": " .. text .. "\n") end

local function diagnostics(count)
  assert(vim.wait(patience, function() return #vim.diagnostic.get(0) == count end, 10), "no " .. count .. " diagnostics came")
  return vim.diagnostic.get(0)
end

local function ask(method, line, column)
  vim.api.nvim_win_set_cursor(0, { line, column })
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  params.range, params.context = { start = params.position, ["end"] = params.position }, { diagnostics = {} }
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, method, params, patience)))
  return assert(answer.result, vim.inspect(answer))
end

local function apply(title, line, column)
  for _, action in ipairs(ask("textDocument/codeAction", line, column)) do
    if action.title:find(title, 1, true) then
      return vim.lsp.util.apply_workspace_edit(action.edit, "utf-16")
    end
  end
  error("no action has " .. title)
end

local function line(number) return vim.api.nvim_buf_get_lines(0, number - 1, number, true)[1] end

local function session()
  local found = diagnostics(1)[1]
  say("opened", found.message)
  say("underlined", line(found.lnum + 1):sub(found.col + 1, found.end_col))
  say("function", ask("textDocument/hover", 1, 4).contents.value)

  vim.cmd("3s/>/>=/")
  diagnostics(0)
  say("mended", ask("textDocument/hover", 2, found.col).contents.value)

  vim.fn.writefile({ "let pass = 70" }, "limits.ml")
  say("dependency", diagnostics(1)[1].message)

  apply("ignore match on line", 2, found.col)
  diagnostics(0)
  say("ignored", line(2))

  apply("ocheck.modifies", 7, 4)
  say("pasted", line(7))
end

local ok, failure = xpcall(session, debug.traceback)
if not ok then
  say("failure", failure)
end
vim.cmd(ok and "qall!" or "cquit")
