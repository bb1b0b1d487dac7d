name: ocheck
description: Find inputs that crash OCaml code, or prove that there are none.
branding:
  icon: check-circle
  color: orange

inputs:
  paths:
    description: Files and folders to check, one a line.
    default: .
  args:
    description: More flags for ocheck, separated by white space. No shell reads them.
    default: ""
  since:
    description: A commit, a branch or a tag, such as a pull request's base. Only the findings that it lacks are shown and fail the job. It is fetched if the clone lacks it.
    default: ""
  executable:
    description: The name or the absolute path of an installed ocheck. Without one, the action builds its own.
    default: ""
  sarif-file:
    description: Where to write a SARIF log. Without one, findings are shown as annotations.
    default: ""
  working-directory:
    description: The folder that ocheck runs in.
    default: .

outputs:
  sarif-file:
    description: The absolute path of the SARIF log, with or without findings. Empty if ocheck could not do its job.
    value: ${{ steps.check.outputs.sarif-file }}

runs:
  using: composite
  steps:
    - uses: actions/setup-go@v6
      if: inputs.executable == ''
      with:
        go-version-file: ${{ github.action_path }}/go.mod
        # Its cache is keyed by a go.sum in the workspace, and this one is not there.
        cache: false

    - name: Build ocheck
      if: inputs.executable == ''
      shell: bash
      run: |
        bin=$RUNNER_TEMP/ocheck-bin
        GOBIN=$bin go install -C "$GITHUB_ACTION_PATH" -trimpath ./cmd/ocheck
        echo "$bin" >>"$GITHUB_PATH"

    - name: Run ocheck
      id: check
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Inputs arrive as variables: pasted into the script, they would be run as code.
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_EXECUTABLE: ${{ inputs.executable }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
      run: |
        set -o noglob
        flags=($INPUT_ARGS)
        IFS=$'\r\n'
        paths=($INPUT_PATHS)

        ocheck=${INPUT_EXECUTABLE:-ocheck}
        if ! command -v -- "$ocheck" >/dev/null; then
          echo "ocheck: $ocheck is not installed; install it in an earlier step, or leave out the input 'executable'" >&2
          exit 2
        fi

        since=()
        if [[ -n $INPUT_SINCE ]]; then
          # By default actions/checkout fetches one commit. If this fails too, ocheck says what to do.
          if ! git rev-parse --verify --quiet --end-of-options "$INPUT_SINCE^{commit}" >/dev/null; then
            depth=()
            if [[ $(git rev-parse --is-shallow-repository) == true ]]; then depth=(--depth=1); fi
            if git fetch --quiet --no-tags "${depth[@]}" -- origin "${INPUT_SINCE#origin/}"; then
              INPUT_SINCE=$(git rev-parse FETCH_HEAD)
            fi
          fi
          since=("--since=$INPUT_SINCE")
        fi

        if [[ -z $INPUT_SARIF_FILE ]]; then
          exec "$ocheck" --format github "${flags[@]}" "${since[@]}" -- "${paths[@]}"
        fi

        mkdir -p -- "$(dirname -- "$INPUT_SARIF_FILE")"
        status=0
        # Code scanning opens an alert for every result, even a proved one, and closes those that a log lacks.
        # So the log has findings only, and the old ones too.
        "$ocheck" "${flags[@]}" --show findings --format sarif --output "$INPUT_SARIF_FILE" -- "${paths[@]}" || status=$?
        # The log of a run that missed files would close their alerts as fixed.
        ((status <= 1)) || exit "$status"
        folder=$(cd -- "$(dirname -- "$INPUT_SARIF_FILE")" && pwd)
        echo "sarif-file=$folder/$(basename -- "$INPUT_SARIF_FILE")" >>"$GITHUB_OUTPUT"

        # Once more, from the cache, so that the job's log says why it fails.
        exec "$ocheck" "${flags[@]}" "${since[@]}" -- "${paths[@]}"
