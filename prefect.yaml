# From the folder that holds your floodline.toml, with PREFECT_API_URL set:
#
#   prefect worker start --pool floodline --type process --install-policy never
#   prefect deploy --all --no-prompt
#
# With no `pull` section, runs start in the folder that you deployed from.
name: floodline

definitions:
  # A run that falls due while the last is under way is dropped, so that none pile up.
  one_at_a_time: &one_at_a_time
    limit: 1
    collision_strategy: CANCEL_NEW

deployments:
  - name: nightly
    description: Read the project's inputs, and refit the stations that changed.
    entrypoint: flows.update:update_stations
    parameters:
      out: results
    schedules:
      - cron: "0 2 * * *"
    concurrency_limit: *one_at_a_time
    work_pool:
      name: floodline

  - name: weekly
    description: The update, then pooling of regions and profiles of rivers.
    entrypoint: flows.regional:regional_analysis
    parameters:
      out: results
    schedules:
      - cron: "0 5 * * 0"
    concurrency_limit: *one_at_a_time
    work_pool:
      name: floodline
