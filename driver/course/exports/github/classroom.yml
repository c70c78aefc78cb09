name: Autograding Tests
on: [push, workflow_dispatch, repository_dispatch]
permissions:
  checks: write
  actions: read
  contents: read
jobs:
  run-autograding-tests:
    runs-on: ubuntu-latest
    if: github.actor != 'github-classroom[bot]'
    steps:
      - uses: actions/checkout@v4
      - name: Grade
        run: chmod +x .github/dana-driver && .github/dana-driver grade . starter > report.txt && cat report.txt
{{steps}}
      - name: Report
        uses: classroom-resources/autograding-grading-reporter@v1
        env:{{results}}
        with:
          runners: {{runners}}
