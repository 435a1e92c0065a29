# Guards a generator with GitLab CI/CD. Copy this job into .gitlab-ci.yml.
#
# 1. Set the CI/CD variable CRUSH_DEB_URL to where you keep crush's .deb for amd64.
# 2. Commit a baseline: crush run c:mygen.c --output baseline.json
crush:
  stage: test
  image: debian:stable-slim
  before_script:
    - apt-get update -qq
    - apt-get install -qq -y --no-install-recommends ca-certificates curl gcc libc6-dev
    - curl --fail --location --output /tmp/crush.deb "${CRUSH_DEB_URL:?set this variable}"
    - dpkg --install /tmp/crush.deb
  script:
    # Any exit code but 0 fails the job. Drop --same-output if the output may change.
    - >
      crush run c:mygen.c --baseline baseline.json --same-output
      --output junit.xml --output summary.md --output report.html
  artifacts:
    when: always
    reports:
      junit: junit.xml
    paths:
      - summary.md
      - report.html
