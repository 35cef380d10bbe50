<?xml version="1.0" encoding="UTF-8"?>
<!-- As fastdds.xml, and a killed process is forgotten after 3 s, not 20 s. See docs/nav2.md. -->
<profiles xmlns="http://www.eprosima.com">
  <participant profile_name="cover_filter_participant" is_default_profile="true">
    <rtps>
      <builtin>
        <discovery_config>
          <leaseDuration><sec>3</sec><nanosec>0</nanosec></leaseDuration>
          <leaseAnnouncement><sec>0</sec><nanosec>500000000</nanosec></leaseAnnouncement>
        </discovery_config>
      </builtin>
    </rtps>
  </participant>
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
