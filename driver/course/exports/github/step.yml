      - name: {{name}}
        id: {{id}}
        uses: classroom-resources/autograding-command-grader@v1
        with:
          test-name: {{name}}
          command: {{command}}
          timeout: 1
          max-score: 1
