# Guards a generator with GitHub Actions. Copy this to .github/workflows/crush.yml.
#
# 1. Set the repository variable CRUSH_DEB_URL to where you keep crush's .deb for amd64.
# 2. Commit a baseline: crush run c:mygen.c --output baseline.json
name: Generator quality

on: [push, pull_request]

permissions:
  contents: read

jobs:
  crush:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4

      - name: Install crush
        env:
          CRUSH_DEB_URL: ${{ vars.CRUSH_DEB_URL }}
        run: |
          curl --fail --location --output "$RUNNER_TEMP/crush.deb" "${CRUSH_DEB_URL:?set this repository variable}"
          sudo dpkg --install "$RUNNER_TEMP/crush.deb"

      # Any exit code but 0 fails the job. Drop --same-output if the output may change.
      - name: Test the generator
        run: >
          crush run c:mygen.c --baseline baseline.json --same-output
          --output junit.xml --output summary.md --output report.html

      - name: Show the summary
        if: ${{ !cancelled() && hashFiles('summary.md') != '' }}
        run: cat summary.md >> "$GITHUB_STEP_SUMMARY"

      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: crush-reports
          path: |
            junit.xml
            report.html
