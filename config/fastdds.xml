<?xml version="1.0" encoding="UTF-8"?>
<!-- Lets Fast DDS queues be as deep as their QoS asks, up to 65,536 messages. See docs/install.md. -->
<profiles xmlns="http://www.eprosima.com">
  <data_writer profile_name="cover_filter_writer" is_default_profile="true">
    <topic>
      <resourceLimitsQos>
        <max_samples>655360</max_samples>
        <max_instances>10</max_instances>
        <max_samples_per_instance>65536</max_samples_per_instance>
      </resourceLimitsQos>
    </topic>
    <historyMemoryPolicy>PREALLOCATED_WITH_REALLOC</historyMemoryPolicy>
  </data_writer>
  <data_reader profile_name="cover_filter_reader" is_default_profile="true">
    <topic>
      <resourceLimitsQos>
        <max_samples>655360</max_samples>
        <max_instances>10</max_instances>
        <max_samples_per_instance>65536</max_samples_per_instance>
      </resourceLimitsQos>
    </topic>
    <historyMemoryPolicy>PREALLOCATED_WITH_REALLOC</historyMemoryPolicy>
  </data_reader>
</profiles>
