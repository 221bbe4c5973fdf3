# From the folder that holds your floodline.toml, with PREFECT_API_URL set:
#
#   prefect worker start --pool floodline --type process --install-policy never
#   prefect deploy --all --no-prompt
#
# With no `pull` section, runs start in the folder that you deployed from.
name: floodline

deployments:
  - name: nightly
    description: Read the project's inputs, and publish their design floods.
    entrypoint: flows.update:update_stations
    parameters:
      out: results
    schedules:
      - cron: "0 2 * * *"
    work_pool:
      name: floodline
